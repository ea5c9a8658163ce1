package dev.spanwise.ai.internal.state;

import dev.spanwise.ai.ErrorInfo;
import dev.spanwise.ai.internal.capture.Content;
import org.jspecify.annotations.Nullable;

/** An error that is redacted and holds no exception, with its details as they were captured. */
public record CapturedError(ErrorInfo info, @Nullable Content details) {}
