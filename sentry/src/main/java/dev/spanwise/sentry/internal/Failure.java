package dev.spanwise.sentry.internal;

import dev.spanwise.internal.span.SpanRecord;

/**
 * An exception that failed a request, command or job.
 *
 * @param work the span of the request, command or job
 * @param handled whether the application caught the exception, and failed the work by itself
 */
record Failure(SpanRecord work, Thrown thrown, boolean handled) {}
