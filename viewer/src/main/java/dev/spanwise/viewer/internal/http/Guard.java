package dev.spanwise.viewer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spanwise.viewer.internal.io.Refusal;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides who is served. Without a token, that is this machine, and no other site's page on it. */
public final class Guard {
  private static final String COOKIE = "spanwise_token";
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile(
          "(localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)\\])(:\\d+)?",
          Pattern.CASE_INSENSITIVE);
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
              + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "same-origin",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cache-Control",
          "no-store");

  private final String token;
  private final Set<String> senderOrigins;

  /** An empty token means none. Pages of the given origins may send spans, but not read any. */
  public Guard(String token, Set<String> senderOrigins) {
    this.token = token;
    this.senderOrigins = senderOrigins;
  }

  public boolean hasToken() {
    return !token.isEmpty();
  }

  /** Returns true if the request may go on, or false if it was answered here. */
  boolean admit(Exchange exchange) throws IOException {
    HEADERS.forEach(exchange::setHeader);
    String host = exchange.header("Host");
    // Another site can point its own name at 127.0.0.1. It still would not have the token.
    if (!hasToken() && !LOOPBACK_HOST.matcher(host).matches()) {
      throw new Refusal(
          403, "the Host " + Refusal.quote(host) + " is not loopback; other names need --token");
    }
    String origin = exchange.header("Origin");
    if (senderOrigins.contains(origin) && exchange.path().startsWith("/v1/")) {
      exchange.setHeader("Access-Control-Allow-Origin", origin);
      exchange.setHeader("Access-Control-Allow-Credentials", "true");
      if (exchange.method().equals("OPTIONS")) {
        exchange.setHeader(
            "Access-Control-Allow-Headers", "Authorization, Content-Encoding, Content-Type");
        exchange.send(204, "text/plain", new byte[0]);
        return false;
      }
    } else if (!origin.isEmpty()
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      throw new Refusal(403, "pages of " + Refusal.quote(origin) + " may not use this viewer");
    }
    return !hasToken() || authenticate(exchange);
  }

  private boolean authenticate(Exchange exchange) throws IOException {
    if (exchange.path().equals("/")
        && exchange.query().getOrDefault("token", List.of()).stream().anyMatch(this::isToken)) {
      // The redirect takes the token out of the address bar.
      exchange.setHeader("Set-Cookie", COOKIE + "=" + token + "; Path=/; HttpOnly; SameSite=Lax");
      exchange.setHeader("Location", "/");
      exchange.send(303, "text/plain", new byte[0]);
      return false;
    }
    String[] authorization = exchange.header("Authorization").split(" +", 2);
    if ((authorization.length == 2
            && authorization[0].equalsIgnoreCase("Bearer")
            && isToken(authorization[1]))
        || exchange.cookies(COOKIE).stream().anyMatch(this::isToken)) {
      return true;
    }
    exchange.setHeader("WWW-Authenticate", "Bearer");
    throw new Refusal(
        401,
        "this viewer needs its token: send Authorization: Bearer TOKEN, or open /?token=TOKEN");
  }

  private boolean isToken(String candidate) {
    return MessageDigest.isEqual(candidate.getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
