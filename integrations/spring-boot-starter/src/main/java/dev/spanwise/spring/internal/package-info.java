/**
 * The engine, its settings and log correlation. Not for applications; it may change in any release.
 */
@NullMarked
package dev.spanwise.spring.internal;

import org.jspecify.annotations.NullMarked;
