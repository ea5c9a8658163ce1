/** Says what a received span means, whichever format it came in. */
@NullMarked
package dev.spanwise.viewer.internal.model;

import org.jspecify.annotations.NullMarked;
