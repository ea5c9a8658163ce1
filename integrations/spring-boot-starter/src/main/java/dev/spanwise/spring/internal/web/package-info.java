/** Spring MVC requests. Not for applications; it may change in any release. */
@NullMarked
package dev.spanwise.spring.internal.web;

import org.jspecify.annotations.NullMarked;
