/** Starts the trace viewer, whose command line and routes are its only interface. */
@NullMarked
package dev.spanwise.viewer;

import org.jspecify.annotations.NullMarked;
