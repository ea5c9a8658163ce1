/** Gives every module its settings, log and exit tasks, and knows nothing of spans. */
@NullMarked
package dev.spanwise.api.internal.support;

import org.jspecify.annotations.NullMarked;
