/** Spring Batch jobs. Not for applications; it may change in any release. */
@NullMarked
package dev.spanwise.spring.internal.batch;

import org.jspecify.annotations.NullMarked;
