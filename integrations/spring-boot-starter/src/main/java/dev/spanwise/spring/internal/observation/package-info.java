/** Micrometer observations and meters. Not for applications; it may change in any release. */
@NullMarked
package dev.spanwise.spring.internal.observation;

import org.jspecify.annotations.NullMarked;
