/** An order service in plain Java, traced with the facade and OpenTelemetry's JDBC library. */
@NullMarked
package dev.spanwise.example.orders;

import org.jspecify.annotations.NullMarked;
