/** OTLP over HTTP: the protobuf encoder and the rules for sending. */
@NullMarked
package dev.spanwise.internal.otlp;

import org.jspecify.annotations.NullMarked;
