/** What tracing costs a Spring Boot application. */
@NullMarked
package dev.spanwise.benchmarks.shop;

import org.jspecify.annotations.NullMarked;
