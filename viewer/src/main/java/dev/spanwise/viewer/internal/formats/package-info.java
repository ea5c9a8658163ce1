/** Reads and writes each format in which spans come and go. */
@NullMarked
package dev.spanwise.viewer.internal.formats;

import org.jspecify.annotations.NullMarked;
