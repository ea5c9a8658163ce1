/** Reads the command line, and runs its commands. */
@NullMarked
package dev.spanwise.viewer.internal.cli;

import org.jspecify.annotations.NullMarked;
