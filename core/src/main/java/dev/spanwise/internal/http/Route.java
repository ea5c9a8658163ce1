package dev.spanwise.internal.http;

import static java.util.Objects.requireNonNullElse;

import dev.spanwise.api.internal.support.Settings;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a URL: directly, or through the proxy that Java's own settings name or, without
 * those, the usual environment variables.
 *
 * @param authorization the value of {@code Proxy-Authorization}, if the proxy wants one
 */
record Route(Proxy proxy, @Nullable String authorization) {

  static Route to(URI url, Settings settings) {
    ProxySelector selector = ProxySelector.getDefault();
    List<Proxy> chosen = selector == null ? List.of() : selector.select(url);
    if (!chosen.isEmpty() && chosen.get(0).type() != Proxy.Type.DIRECT) {
      String user = System.getProperty(url.getScheme() + ".proxyUser");
      String password = System.getProperty(url.getScheme() + ".proxyPassword", "");
      return new Route(chosen.get(0), user == null ? null : Urls.basic(user + ":" + password));
    }
    String name = url.getScheme() + "_proxy";
    String address = variable(settings, name);
    if (address == null || isLeftToJava(url) || isExempt(url, settings)) {
      return new Route(Proxy.NO_PROXY, null);
    }
    URI proxy = Urls.parse(address.contains("://") ? address : "http://" + address);
    if (proxy == null || !proxy.getScheme().equals("http")) {
      settings.warn(
          name.toUpperCase(Locale.ROOT),
          " is not valid. Accepted: http://[user:password@]host:port. Connecting directly.");
      return new Route(Proxy.NO_PROXY, null);
    }
    return new Route(
        new Proxy(
            Proxy.Type.HTTP,
            InetSocketAddress.createUnresolved(Urls.host(proxy), Urls.port(proxy))),
        Urls.authorization(proxy));
  }

  boolean isHttpProxy() {
    return proxy.type() == Proxy.Type.HTTP;
  }

  private static @Nullable String variable(Settings settings, String name) {
    String value = settings.variable(name);
    return value != null ? value : settings.variable(name.toUpperCase(Locale.ROOT));
  }

  /** With one of these properties, no proxy from the selector means that the host is exempt. */
  private static boolean isLeftToJava(URI url) {
    for (String name : List.of(url.getScheme() + ".proxyHost", "proxyHost", "socksProxyHost")) {
      if (!System.getProperty(name, "").isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private static boolean isExempt(URI url, Settings settings) {
    return ProxyExemptions.include(
        Urls.host(url),
        requireNonNullElse(variable(settings, "no_proxy"), ""),
        System.getProperty("http.nonProxyHosts", ""));
  }
}
