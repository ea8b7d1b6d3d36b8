package prorata.platform.web;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import prorata.platform.json.Json;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads a {@code @RequestBody} record: within its size limit, strictly, and whatever Content-Type it came with. */
final class JsonBodies implements HandlerMethodArgumentResolver {
    private static final byte[] NO_FIELDS = {'{', '}'};

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(RequestBody.class)
                && parameter.getParameterType().isRecord();
    }

    @Override
    public Object resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer container,
            NativeWebRequest webRequest,
            @Nullable WebDataBinderFactory binders)
            throws IOException {
        HttpServletRequest request = requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        BodyLimit declared = parameter.getMethodAnnotation(BodyLimit.class);
        int limit = declared == null ? BodyLimit.DEFAULT : declared.value();
        long length = request.getContentLengthLong();
        if (length > limit) {
            throw tooLarge(limit);
        }
        byte[] body = request.getInputStream().readNBytes(length < 0 ? limit + 1 : (int) length);
        if (body.length > limit) {
            throw tooLarge(limit);
        }
        return Json.request(body.length == 0 ? NO_FIELDS : body, parameter.getGenericParameterType());
    }

    private static Refusal tooLarge(int limit) {
        return new Refusal(Code.TOO_LARGE, "The body is larger than this route's limit of " + (limit >> 10) + " KiB.");
    }
}
