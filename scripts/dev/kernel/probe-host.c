// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: probe-host trace | execute DIR
 * Checks that the host allows ptrace, or executable mappings in DIR. UML needs both.
 */
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

static bool can_trace_a_child(void)
{
	pid_t child = fork();
	int status;

	if (!child)
		_exit(ptrace(PTRACE_TRACEME, 0, NULL, NULL) != 0);

	return child > 0 && waitpid(child, &status, 0) == child && !status;
}

static bool can_execute_in(const char *dir)
{
	char name[] = "uml-probe-XXXXXX";
	int file = chdir(dir) ? -1 : mkstemp(name);

	return file >= 0 && !unlink(name) &&
	       mmap(NULL, 1, PROT_READ | PROT_EXEC, MAP_SHARED, file, 0) != MAP_FAILED;
}

int main(int argc, char **argv)
{
	return !(argc == 3 ? can_execute_in(argv[2]) : can_trace_a_child());
}
