/** Shared by Spanwise's own modules. Not API: anything here may change in any release. */
@NullMarked
package dev.spanwise.api.internal;

import org.jspecify.annotations.NullMarked;
