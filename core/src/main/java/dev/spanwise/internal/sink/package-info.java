/** Says what a destination must do, and fits OpenTelemetry's exporters to that. */
@NullMarked
package dev.spanwise.internal.sink;

import org.jspecify.annotations.NullMarked;
