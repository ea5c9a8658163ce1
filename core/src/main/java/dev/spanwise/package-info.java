/** The engine. Start at {@code Spanwise}. */
@NullMarked
package dev.spanwise;

import org.jspecify.annotations.NullMarked;
