/** Connects the facade to the engine that is installed. */
@NullMarked
package dev.spanwise.api.internal.source;

import org.jspecify.annotations.NullMarked;
