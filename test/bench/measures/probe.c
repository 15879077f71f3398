// probe REPORT LIMIT COMMAND...: runs the command for at most LIMIT seconds, and writes to REPORT its
// seconds on the clock, its seconds on the CPU and its peak bytes.
// A child inherits its parent's peak memory, so the parent has to be smaller than Python is.
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { cannotRun = 127, killed = 128 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static double inSeconds(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

int main(int argc, char **argv) {
  if (argc < 4)
    return cannotRun;
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    alarm((unsigned)atoi(argv[2]));
    execvp(argv[3], argv + 3);
    perror(argv[3]);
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
  fprintf(report, "%.9f %.6f %ld\n", seconds, inSeconds(usage.ru_utime) + inSeconds(usage.ru_stime),
          usage.ru_maxrss * 1024);
  return WIFEXITED(status) ? WEXITSTATUS(status) : killed + WTERMSIG(status);
}
