/** Serves the receiver, the API and the page over HTTP. */
@NullMarked
package dev.spanwise.viewer.internal.http;

import org.jspecify.annotations.NullMarked;
