package dev.spanwise.sentry.internal.headers;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Sentry's dynamic sampling context, once it is frozen. */
final class SamplingContext {
  static final String TRACE_ID = "trace_id";
  static final String PUBLIC_KEY = "public_key";
  static final String SAMPLE_RATE = "sample_rate";
  static final String SAMPLE_RAND = "sample_rand";
  static final String SAMPLED = "sampled";
  static final String ORG_ID = "org_id";

  /** As text, which takes a quarter of a map's memory while the trace waits in a queue. */
  final String baggage;

  final int members;

  /** Takes keys without the prefix, and values as they stand in a header. */
  SamplingContext(Map<String, String> members) {
    StringJoiner header = new StringJoiner(",");
    members.forEach((key, value) -> header.add(BaggageHeader.PREFIX + key + "=" + value));
    this.baggage = header.toString();
    this.members = members.size();
  }

  Map<String, String> decoded() {
    Map<String, String> decoded = new LinkedHashMap<>();
    for (String member : baggage.split(",", -1)) {
      int equals = member.indexOf('=');
      decoded.put(
          member.substring(BaggageHeader.PREFIX.length(), equals),
          BaggageHeader.decode(member.substring(equals + 1)));
    }
    return decoded;
  }
}
