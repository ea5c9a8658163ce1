package dev.spanwise.internal.http;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells which hosts are reached past the environment's proxy. It looks up no name. */
final class ProxyExemptions {
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  private ProxyExemptions() {}

  /**
   * @param noProxy names, domains, addresses and ranges, between commas or spaces
   * @param nonProxyHosts Java's own list: patterns between bars, with a star at either end
   */
  static boolean include(String host, String noProxy, String nonProxyHosts) {
    host = Urls.plainName(host);
    InetAddress address = literal(host);
    if (host.equals("localhost") || (address != null && address.isLoopbackAddress())) {
      return true;
    }
    for (String item : noProxy.split("[,\\s]+", -1)) {
      if (item.equals("*") || covers(item, host, address)) {
        return true;
      }
    }
    for (String pattern : nonProxyHosts.toLowerCase(Locale.ROOT).split("\\|", -1)) {
      if (matches(pattern.strip(), host.contains(":") ? "[" + host + "]" : host)) {
        return true;
      }
    }
    return false;
  }

  private static boolean covers(String item, String host, @Nullable InetAddress address) {
    String[] nameAndBits = item.replaceFirst("(?i)^https?://", "").split("/", 2);
    String name = Urls.plainName(withoutPort(nameAndBits[0]));
    InetAddress listed = literal(name);
    if (listed != null && address != null) {
      String bits = nameAndBits.length < 2 ? "" : nameAndBits[1];
      return sharePrefix(listed, address, bits.matches("\\d{1,3}") ? Integer.parseInt(bits) : 128);
    }
    String domain = name.replaceFirst("^\\*?\\.", "");
    return !domain.isEmpty() && (host.equals(domain) || host.endsWith("." + domain));
  }

  /** An IPv6 address has a port only behind brackets. */
  private static String withoutPort(String item) {
    if (item.startsWith("[") && item.contains("]")) {
      return item.substring(1, item.indexOf(']'));
    }
    int colon = item.indexOf(':');
    return colon >= 0 && colon == item.lastIndexOf(':') ? item.substring(0, colon) : item;
  }

  private static boolean sharePrefix(InetAddress one, InetAddress other, int bits) {
    int length = 8 * one.getAddress().length;
    BigInteger difference =
        new BigInteger(1, one.getAddress()).xor(new BigInteger(1, other.getAddress()));
    return length == 8 * other.getAddress().length
        && difference.bitLength() <= Math.max(0, length - bits);
  }

  private static @Nullable InetAddress literal(String text) {
    boolean isVersion6 = text.contains(":") && text.matches("[0-9a-f:.]+");
    if (!isVersion6 && !text.matches("(" + OCTET + "\\.){3}" + OCTET)) {
      return null;
    }
    try {
      return InetAddress.getAllByName(isVersion6 ? "[" + text + "]" : text)[0];
    } catch (UnknownHostException malformed) {
      return null;
    }
  }

  private static boolean matches(String pattern, String host) {
    String text = pattern.replace("*", "");
    if (pattern.startsWith("*")) {
      return pattern.endsWith("*") ? host.contains(text) : host.endsWith(text);
    }
    return pattern.endsWith("*") ? host.startsWith(text) : host.equals(text);
  }
}
