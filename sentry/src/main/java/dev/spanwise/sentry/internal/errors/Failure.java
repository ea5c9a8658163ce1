package dev.spanwise.sentry.internal.errors;

import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.sentry.internal.exceptions.Thrown;

/**
 * An exception that failed a request, command or job.
 *
 * @param work the span of the request, command or job
 * @param handled whether the application caught the exception, and failed the work by itself
 */
public record Failure(SpanRecord work, Thrown thrown, boolean handled) {}
