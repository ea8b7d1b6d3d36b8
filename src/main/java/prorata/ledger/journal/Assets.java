package prorata.ledger.journal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.money.Asset;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.RowCache;
import prorata.platform.store.Select;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The assets that the ledger knows: ISO 4217 currencies, and those defined here. First use fixes an asset's scale. */
@Service
public class Assets {
    /** @param currency makes the asset a finer twin of that ISO 4217 currency, which pays out in its whole cents */
    public record AssetRequest(int scale, @Nullable String currency) {}

    private record Known(Asset asset, boolean used) {}

    private final RowCache<String, Optional<Known>> known = new RowCache<>(
            (view, code) -> view.one(
                            "SELECT * FROM assets WHERE code = ?", row -> new Known(read(row), row.flag("used")), code)
                    .or(() -> Asset.iso(code).map(asset -> new Known(asset, false))),
            (tx, code, value) -> value.ifPresent(
                    row -> tx.defer("""
                    INSERT INTO assets (code, scale, currency, used) VALUES (?, ?, ?, ?)
                    ON CONFLICT (code) DO UPDATE SET scale = excluded.scale, currency = excluded.currency, used = excluded.used""", code, row.asset().scale(), row.asset().currency(), row.used())));
    private final Store store;
    private final Events events;

    Assets(Store store, Events events) {
        this.store = store;
        this.events = events;
    }

    public Optional<Asset> find(View view, String code) {
        return Asset.isCode(code) ? known.get(view, code).map(Known::asset) : Optional.empty();
    }

    public Asset get(View view, String code) {
        return find(view, code)
                .orElseThrow(
                        () -> new Refusal(
                                Code.UNKNOWN_ASSET,
                                "asset " + Refusal.quote(code)
                                        + " is unknown. Give an ISO 4217 code in capitals, such as USD, or define it with PUT /assets/{code}."));
    }

    /** Those that have been defined or used. */
    public Page<Asset> list(View view, Paging paging) {
        return new Select("SELECT * FROM assets").page(view, paging, Assets::read, Select.Key.text("code"));
    }

    public Asset define(String code, AssetRequest request) {
        Asset asset = new Asset(code, request.scale(), currencyOf(code, request));
        return store.write(OperationClass.GOVERNANCE, tx -> {
            Optional<Known> before = known.get(tx, code);
            if (before.isPresent() && before.get().used()) {
                if (!before.get().asset().equals(asset)) {
                    throw Refusal.invalidState(
                            code + " is in use with scale "
                                    + before.get().asset().scale()
                                    + " and cannot change. For finer amounts, define a twin under another code, with a currency.");
                }
                return asset;
            }
            known.put(tx, code, Optional.of(new Known(asset, false)));
            events.publish(tx, EventType.ASSET_DEFINED, code);
            return asset;
        });
    }

    /** Fixes the scale. Call it before storing any number of the asset's units. */
    public void markUsed(Transaction tx, Asset asset) {
        if (!known.get(tx, asset.code()).orElseThrow().used()) {
            known.put(tx, asset.code(), Optional.of(new Known(asset, true)));
        }
    }

    private static @Nullable String currencyOf(String code, AssetRequest request) {
        String currency = request.currency();
        if (Asset.iso(code).isPresent()) {
            if (currency != null && !currency.equals(code)) {
                throw Refusal.malformed("currency must be left out, since " + code + " is a currency itself.");
            }
            return code;
        }
        if (currency != null
                && Asset.iso(currency)
                        .filter(iso -> iso.scale() <= request.scale())
                        .isEmpty()) {
            throw Refusal.malformed(
                    "currency must be an ISO 4217 code whose usual scale is no more than " + request.scale() + ".");
        }
        return currency;
    }

    private static Asset read(Row row) {
        return new Asset(row.text("code"), row.integer("scale"), row.textOrNull("currency"));
    }
}
