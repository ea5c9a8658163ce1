/** Answers the API's questions from the store. */
@NullMarked
package dev.spanwise.viewer.internal.query;

import org.jspecify.annotations.NullMarked;
