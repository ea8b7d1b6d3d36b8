package prorata.console.page;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import prorata.ledger.journal.Assets;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;

/** Tells pages which assets count a currency in fractions of a cent, so that they can show them as that currency. */
@Component
class FineAssets implements HandlerInterceptor {
    private final Store store;
    private final Assets assets;

    FineAssets(Store store, Assets assets) {
        this.store = store;
        this.assets = assets;
    }

    Formats formats() {
        return new Formats(store.read(view -> assets.list(view, Paging.first(Paging.MAX_LIMIT))).data().stream()
                .filter(asset -> asset.payoutStep() > 1)
                .toList());
    }

    @Override
    public void postHandle(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable ModelAndView page) {
        if (page != null && page.getModel().containsKey(Screen.FORMATS)) {
            page.addObject(Screen.FORMATS, formats());
        }
    }
}
