package dev.spanwise.ai;

import static dev.spanwise.ai.TypedKey.sentAs;

/** The attributes of {@link SpanType#MCP_TOOL_CALL}, beside those of {@link ToolCall}. */
public final class McpToolCall extends ToolCall {
  /** The server's name. */
  public static final TypedKey<McpToolCall, String> SERVER = TypedKey.stringKey("mcpServer");

  /** The server's version. */
  public static final TypedKey<McpToolCall, String> SERVER_VERSION =
      TypedKey.stringKey("serverVersion");

  /** The server's host. */
  public static final TypedKey<McpToolCall, String> SERVER_ADDRESS =
      sentAs("server.address", "serverAddress", String.class);

  /** The MCP session. */
  public static final TypedKey<McpToolCall, String> SESSION_ID =
      sentAs("mcp.session.id", "sessionId", String.class);

  /** The protocol's version, such as {@code 2025-06-18}. */
  public static final TypedKey<McpToolCall, String> PROTOCOL_VERSION =
      sentAs("mcp.protocol.version", "protocolVersion", String.class);

  private McpToolCall() {}
}
