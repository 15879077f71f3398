// Stands in for parts of the system, through LD_PRELOAD, as these variables ask:
//
//   MOCK_ROOT   a folder that holds proc/self/cgroup and sys/fs/cgroup
//   MOCK_LOG    print each fsync and rename on standard error
//   MOCK_FULL   a write that starts with "big" gets four bytes in, and then finds the disk full;
//               if the value is a path, "theirs" is appended there in between
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
  va_end(rest);
  char moved[8192];
  const char *root = getenv("MOCK_ROOT");
  if (root && (!strcmp(path, "/proc/self/cgroup") || !strncmp(path, "/sys/fs/cgroup", 14))) {
    snprintf(moved, sizeof moved, "%s%s", root, path);
    path = moved;
  }
  return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int fsync(int fd) {
  if (getenv("MOCK_LOG"))
    dprintf(2, "fsync of %ld bytes\n", (long)lseek(fd, 0, SEEK_END));
  return syscall(SYS_fsync, fd);
}

int rename(const char *from, const char *to) {
  if (getenv("MOCK_LOG"))
    dprintf(2, "rename to %s\n", basename(to));
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

ssize_t write(int fd, const void *bytes, size_t size) {
  static int full = -1;
  const char *other = getenv("MOCK_FULL");
  if (other && size > 4 && !memcmp(bytes, "big", 3))
    return syscall(SYS_write, full = fd, bytes, 4);
  if (fd != full)
    return syscall(SYS_write, fd, bytes, size);
  full = -1;
  const int theirs = open(other, O_WRONLY | O_APPEND);
  syscall(SYS_write, theirs, "theirs\n", 7);
  close(theirs);
  errno = ENOSPC;
  return -1;
}
