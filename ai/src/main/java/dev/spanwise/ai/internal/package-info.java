/** What Spanwise's own AI integrations share. Nothing here is kept from release to release. */
@NullMarked
package dev.spanwise.ai.internal;

import org.jspecify.annotations.NullMarked;
