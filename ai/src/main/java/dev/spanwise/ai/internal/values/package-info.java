/** Reads what comes from outside: JSON text, data URLs and the getters of optional libraries. */
@NullMarked
package dev.spanwise.ai.internal.values;

import org.jspecify.annotations.NullMarked;
