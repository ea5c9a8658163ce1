/** What Spanwise's adapters share. Not for applications; it may change in any release. */
@NullMarked
package dev.spanwise.lifecycle.internal;

import org.jspecify.annotations.NullMarked;
