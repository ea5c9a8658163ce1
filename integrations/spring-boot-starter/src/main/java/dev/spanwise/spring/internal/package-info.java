/** Provides the engine as a bean, in the place of Boot's own SDK. */
@NullMarked
package dev.spanwise.spring.internal;

import org.jspecify.annotations.NullMarked;
