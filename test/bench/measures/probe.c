// probe REPORT COMMAND...: runs the command, and writes its seconds and peak bytes to REPORT.
// A child inherits its parent's peak memory, so the parent has to be smaller than Python is.
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { timeLimit = 300, cannotRun = 127, killed = 128 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

int main(int argc, char **argv) {
  if (argc < 3)
    return cannotRun;
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    alarm(timeLimit);
    execvp(argv[2], argv + 2);
    perror(argv[2]);
    _exit(cannotRun);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0)
    return cannotRun;
  double seconds = now() - start;
  FILE *report = fopen(argv[1], "w");
  if (!report)
    return cannotRun;
  fprintf(report, "%.9f %ld\n", seconds, usage.ru_maxrss * 1024);
  return WIFEXITED(status) ? WEXITSTATUS(status) : killed + WTERMSIG(status);
}
