package prorata.ledger.journal;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.money.Asset;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.web.Api;
import prorata.refusal.Refusal;

@RestController
@RequestMapping(Api.V1 + "/assets")
class AssetController {
    private final Store store;
    private final Assets assets;

    AssetController(Store store, Assets assets) {
        this.store = store;
        this.assets = assets;
    }

    @Operation(summary = "Define an asset, or give a currency another scale before its first use")
    @PutMapping("/{code}")
    @Requires(Scope.ADMIN)
    Asset defineAsset(@PathVariable String code, @RequestBody Assets.AssetRequest request) {
        return assets.define(code, request);
    }

    @Operation(summary = "List the assets that have been defined or used")
    @GetMapping
    @Requires(Scope.READ)
    Page<Asset> listAssets(Paging paging) {
        return store.browse(view -> assets.list(view, paging));
    }

    @Operation(summary = "Get an asset")
    @GetMapping("/{code}")
    @Requires(Scope.READ)
    Asset getAsset(@PathVariable String code) {
        return store.read(view -> assets.find(view, code)).orElseThrow(() -> Refusal.notFound("asset", code));
    }
}
