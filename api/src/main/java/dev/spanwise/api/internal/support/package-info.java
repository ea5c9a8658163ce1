/**
 * Gives every module what it needs that knows nothing of spans: settings, a log, exit tasks, and
 * guards against bad text, bad times and a full heap.
 */
@NullMarked
package dev.spanwise.api.internal.support;

import org.jspecify.annotations.NullMarked;
