package dev.spanwise.ai;

import org.jspecify.annotations.Nullable;

/** An error that is redacted and holds no exception, with its details as they were captured. */
record CapturedError(ErrorInfo info, @Nullable Content details) {}
