package prorata.platform.json;

import prorata.refusal.Refusal;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.util.TokenBuffer;

/** Reads a value of no fixed shape. A tree takes thirty times the room of its text, so its size is checked first. */
public final class Tokens {
    /** More than any valid metadata, set of roles or item of a batch has. */
    private static final int MOST = 6000;

    private Tokens() {}

    /** The object at which the parser stands. */
    public static JsonNode object(JsonParser parser, DeserializationContext context) {
        if (!parser.hasToken(JsonToken.START_OBJECT)) {
            throw Refusal.malformed("The value must be an object.");
        }
        return value(parser, context);
    }

    static JsonNode value(JsonParser parser, DeserializationContext context) {
        try (TokenBuffer buffer = context.bufferForInputBuffering(parser)) {
            for (int count = 0, depth = 0; count < MOST; count++, parser.nextToken()) {
                buffer.copyCurrentEvent(parser);
                depth += parser.currentToken().isStructStart()
                        ? 1
                        : parser.currentToken().isStructEnd() ? -1 : 0;
                if (depth == 0) {
                    return context.readTree(buffer.asParserOnFirstToken(context));
                }
            }
        }
        throw Refusal.malformed("The value has more than " + MOST + " JSON tokens; make it smaller.");
    }
}
