package prorata.platform.web;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import prorata.platform.idempotency.Reply;
import prorata.platform.json.Json;

/** Writes the record that an API handler returns. A {@link Reply} is unwrapped, and null is 204. */
public final class JsonAnswers implements HandlerMethodReturnValueHandler {
    /** The ids that a dry run drew will go to whatever is really created next. */
    static final Set<String> NOT_IN_A_DRY_RUN = Set.of("id", "entry", "payout", "provider_key");

    @Override
    public boolean supportsReturnType(MethodParameter returned) {
        return returned.getParameterType().isRecord() && Api.includes(returned.getContainingClass());
    }

    @Override
    public void handleReturnValue(
            @Nullable Object value,
            MethodParameter returned,
            ModelAndViewContainer container,
            NativeWebRequest webRequest)
            throws IOException {
        container.setRequestHandled(true);
        HttpServletResponse response = requireNonNull(webRequest.getNativeResponse(HttpServletResponse.class));
        if (value == null) {
            response.setStatus(HttpServletResponse.SC_NO_CONTENT);
        } else {
            send(
                    response,
                    MediaType.APPLICATION_JSON_VALUE,
                    value instanceof Reply<?> reply ? unwrap(reply, response) : value);
        }
    }

    public static void send(HttpServletResponse response, String mediaType, Object value) throws IOException {
        byte[] body = Json.bytes(value);
        response.setContentType(mediaType);
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }

    public static void markReplay(Reply<?> reply, HttpServletResponse response) {
        if (reply.kind() == Reply.Kind.REPLAYED) {
            response.setHeader("Idempotent-Replayed", "true");
        }
    }

    private static Object unwrap(Reply<?> reply, HttpServletResponse response) {
        markReplay(reply, response);
        if (reply.kind() != Reply.Kind.DRY_RUN) {
            return reply.value();
        }

        response.setStatus(HttpServletResponse.SC_OK);
        return Json.without(NOT_IN_A_DRY_RUN, reply.value());
    }
}
