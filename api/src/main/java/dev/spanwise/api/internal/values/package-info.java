/** Copies the application's values into immutable attributes. */
@NullMarked
package dev.spanwise.api.internal.values;

import org.jspecify.annotations.NullMarked;
