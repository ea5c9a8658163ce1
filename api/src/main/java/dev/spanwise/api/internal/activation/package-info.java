/** Keeps track of which span is active on a thread. */
@NullMarked
package dev.spanwise.api.internal.activation;

import org.jspecify.annotations.NullMarked;
