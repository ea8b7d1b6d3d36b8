package prorata.platform.web;

import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;
import prorata.platform.store.Paging;
import prorata.platform.store.ReadBudget;

/** Runs every GET within the {@link ReadBudget}, but for downloads: they write as they read, and cannot begin again. */
final class WeighedHandlers extends RequestMappingHandlerAdapter {
    private final ReadBudget budget = new ReadBudget(Runtime.getRuntime().maxMemory(), Duration.ofSeconds(20));

    @Override
    protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod handler) {
        boolean weighed = handler.getMethod().isAnnotationPresent(GetMapping.class)
                && !List.of(handler.getMethod().getParameterTypes()).contains(HttpServletResponse.class);
        return weighed ? new Weighed(handler) : super.createInvocableHandlerMethod(handler);
    }

    private final class Weighed extends ServletInvocableHandlerMethod {
        Weighed(HandlerMethod handler) {
            super(handler);
        }

        @Override
        protected @Nullable Object doInvoke(@Nullable Object... arguments) throws Exception {
            ReadBudget.Share share = budget.new Share();
            RequestContextHolder.currentRequestAttributes()
                    .registerDestructionCallback(
                            ReadBudget.class.getName(), share::close, RequestAttributes.SCOPE_REQUEST);
            int position = Arrays.asList(getMethod().getParameterTypes()).indexOf(Paging.class);
            Paging asked = position >= 0 && arguments[position] instanceof Paging given ? given : Paging.first(1);
            return share.fit(asked, paging -> {
                        if (position >= 0) {
                            arguments[position] = paging;
                        }
                        return Optional.ofNullable(super.doInvoke(arguments));
                    })
                    .orElse(null);
        }
    }
}
