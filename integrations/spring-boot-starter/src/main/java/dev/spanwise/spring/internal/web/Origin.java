package dev.spanwise.spring.internal.web;

import dev.spanwise.api.Span;
import dev.spanwise.spring.internal.support.Urls;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Who called which server. A filter may correct that from a proxy's headers. */
record Origin(@Nullable String scheme, @Nullable String host, int port, @Nullable String client) {
  static Origin of(HttpServletRequest request) {
    return new Origin(
        request.getScheme(),
        request.getServerName(),
        request.getServerPort(),
        request.getRemoteAddr());
  }

  void describe(Span root) {
    root.setAttribute("url.scheme", scheme);
    root.setAttribute("server.address", host == null ? null : Urls.withoutBrackets(host));
    root.setAttribute("server.port", port);
    root.setAttribute("client.address", client == null ? null : Urls.withoutBrackets(client));
  }
}
