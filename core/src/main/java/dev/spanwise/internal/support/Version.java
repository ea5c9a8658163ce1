package dev.spanwise.internal.support;

/** Spanwise's version. A test holds it to the build's; a shaded jar has no manifest to ask. */
public final class Version {
  public static final String CURRENT = "0.1.0";

  private Version() {}
}
