/** Turns the application's objects into redacted JSON of bounded size. */
@NullMarked
package dev.spanwise.ai.internal.capture;

import org.jspecify.annotations.NullMarked;
