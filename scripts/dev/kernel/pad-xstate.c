// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preloaded into User-Mode Linux, so that it boots on a CPU with AMX.
 *
 * UML 6.1 and 6.12 save 2696 bytes of a process's vector registers. The host restores only
 * a whole XSAVE area, which is longer with AMX. The extra bytes are tile state, which no
 * guest program uses, so they are padded with zeros.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <elf.h>
#include <linux/ptrace.h>
#include <string.h>
#include <sys/uio.h>

static long (*next_ptrace)(int request, int pid, void *addr, void *data);

/* The host reads only as much as its CPU has. */
static char whole_area[65536];

long ptrace(int request, int pid, void *addr, void *data)
{
	struct iovec padded = { whole_area, sizeof(whole_area) };
	const struct iovec *given = data;

	if (!next_ptrace)
		next_ptrace = dlsym(RTLD_NEXT, "ptrace");

	if (request == PTRACE_SETREGSET && (long)addr == NT_X86_XSTATE &&
	    given->iov_len < sizeof(whole_area)) {
		memcpy(whole_area, given->iov_base, given->iov_len);
		data = &padded;
	}

	return next_ptrace(request, pid, addr, data);
}
