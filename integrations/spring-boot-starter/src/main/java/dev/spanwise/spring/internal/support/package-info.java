/** Lets the other packages touch Spring's objects and the application's URLs safely. */
@NullMarked
package dev.spanwise.spring.internal.support;

import org.jspecify.annotations.NullMarked;
