package prorata.platform.web;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerInterceptor;
import prorata.platform.json.Json;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads a {@code @RequestBody} record: within its size limit, strictly, and whatever Content-Type it came with. */
@Component
final class JsonBodies implements HandlerMethodArgumentResolver, HandlerInterceptor {
    private static final byte[] NO_FIELDS = {'{', '}'};

    private final BodyBudget budget = new BodyBudget();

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
            throws IOException, InterruptedException {
        HttpServletRequest request = requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        BodyLimit declared = parameter.getMethodAnnotation(BodyLimit.class);
        byte[] body = read(request, declared == null ? BodyLimit.DEFAULT : declared.value());
        return Json.request(
                body.length == 0 ? NO_FIELDS : body,
                parameter.getGenericParameterType(),
                declared != null && declared.manyTokens());
    }

    @Override
    public void afterCompletion(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable Exception failure) {
        budget.release(request);
    }

    private byte[] read(HttpServletRequest request, int limit) throws IOException, InterruptedException {
        long length = request.getContentLengthLong();
        if (length > limit) {
            throw tooLarge(limit);
        }
        int most = length < 0 ? limit : (int) length;
        InputStream in = request.getInputStream();
        byte[] start = in.readNBytes(Math.min(most, BodyBudget.SMALL) + 1);
        if (start.length <= BodyBudget.SMALL) {
            return start;
        }
        budget.reserve(request, most);
        byte[] body = new SequenceInputStream(new ByteArrayInputStream(start), in).readNBytes(most + 1);
        if (body.length > limit) {
            throw tooLarge(limit);
        }
        return body;
    }

    private static Refusal tooLarge(int limit) {
        return new Refusal(Code.TOO_LARGE, "The body is larger than this route's limit of " + (limit >> 10) + " KiB.");
    }
}
