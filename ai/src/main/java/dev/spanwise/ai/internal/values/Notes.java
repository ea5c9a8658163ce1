package dev.spanwise.ai.internal.values;

import org.jspecify.annotations.Nullable;

/** The short notes that stand in for binary data. */
public final class Notes {
  private static final String BASE64 = ";base64,";
  private static final int MAX_HEADER = 128;

  private Notes() {}

  /** What a base64 data URL holds. */
  public record DataUrl(String mimeType, long bytes) {}

  public static String binary(@Nullable String mimeType, long bytes) {
    return "["
        + (mimeType == null || mimeType.isEmpty() ? "binary" : mimeType)
        + ", "
        + bytes
        + " bytes]";
  }

  /** Returns null unless the text is a base64 data URL. Reads only its two ends. */
  public static @Nullable DataUrl dataUrl(CharSequence text) {
    if (text.length() < 5 || text.charAt(0) != 'd' || text.charAt(4) != ':') {
      return null;
    }
    String header = text.subSequence(0, Math.min(MAX_HEADER, text.length())).toString();
    int marker = header.indexOf(BASE64);
    if (!header.startsWith("data:") || marker < 0 || header.indexOf(' ') >= 0) {
      return null;
    }
    return new DataUrl(
        header.substring(5, header.indexOf(';')), decodedSize(text, marker + BASE64.length()));
  }

  /** Returns how many bytes the base64 text from an index onwards stands for. */
  public static long decodedSize(CharSequence base64, int start) {
    int end = base64.length();
    for (int i = 0; i < 2 && end > start && base64.charAt(end - 1) == '='; i++) {
      end--;
    }
    return (end - start) * 3L / 4;
  }
}
