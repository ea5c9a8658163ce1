/** Long tests of the engine: races, fuzzing and a soak. */
@NullMarked
package dev.spanwise.stress;

import org.jspecify.annotations.NullMarked;
