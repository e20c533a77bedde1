// SPDX-License-Identifier: GPL-2.0-only
/* Preloaded into UML, this refuses a short XSAVE area as the kernel of a host with AMX does. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <elf.h>
#include <errno.h>
#include <linux/ptrace.h>
#include <sys/uio.h>

#define AMX_XSAVE_BYTES 11008

static long (*host_ptrace)(int request, int pid, void *addr, void *data);

long ptrace(int request, int pid, void *addr, void *data)
{
	const struct iovec *area = data;

	if (request == PTRACE_SETREGSET && (long)addr == NT_X86_XSTATE &&
	    area->iov_len < AMX_XSAVE_BYTES) {
		errno = EFAULT;
		return -1;
	}

	if (!host_ptrace)
		host_ptrace = dlsym(RTLD_NEXT, "ptrace");

	return host_ptrace(request, pid, addr, data);
}
