/** Gives every span its common base, and keeps track of which is active on a thread. */
@NullMarked
package dev.spanwise.api.internal.activation;

import org.jspecify.annotations.NullMarked;
