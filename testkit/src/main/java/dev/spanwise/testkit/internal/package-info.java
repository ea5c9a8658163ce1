/**
 * Keeps exported spans and nests them into trees, for the extension and for Spanwise's own tests.
 */
@NullMarked
package dev.spanwise.testkit.internal;

import org.jspecify.annotations.NullMarked;
