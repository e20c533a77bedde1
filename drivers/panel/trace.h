/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM auo_panel

#if !defined(AUO_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define AUO_TRACE_H

#include <linux/tracepoint.h>

/*
 * The event has its own time stamp, because the default trace clock stops during
 * suspend. The line started to change at most early_ns before boottime_ns, and had
 * settled settle_ns after it.
 */
TRACE_EVENT(auo_panel_edge,
	    TP_PROTO(const char *panel, const char *model, const char *line,
		     bool level, s64 boottime_ns, s64 early_ns, s64 settle_ns),
	    TP_ARGS(panel, model, line, level, boottime_ns, early_ns, settle_ns),
	    TP_STRUCT__entry(__dynamic_array(char, panel, strlen(panel) + 1)
			     __array(char, model, 16)
			     __array(char, line, 12)
			     __field(bool, level)
			     __field(s64, boottime_ns)
			     __field(s64, early_ns)
			     __field(s64, settle_ns)),
	    TP_fast_assign(memcpy(__get_dynamic_array(panel), panel, strlen(panel) + 1);
			   strscpy(__entry->model, model, sizeof(__entry->model));
			   strscpy(__entry->line, line, sizeof(__entry->line));
			   __entry->level = level;
			   __entry->boottime_ns = boottime_ns;
			   __entry->early_ns = early_ns;
			   __entry->settle_ns = settle_ns;),
	    TP_printk("panel=%s model=%s line=%s level=%d boottime_ns=%lld early_ns=%lld settle_ns=%lld",
		      __get_str(panel), __entry->model, __entry->line,
		      __entry->level, __entry->boottime_ns,
		      __entry->early_ns, __entry->settle_ns));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
