/** Support for testing traced code with JUnit. Start at {@code SpanwiseExtension}. */
@NullMarked
package dev.spanwise.testkit;

import org.jspecify.annotations.NullMarked;
