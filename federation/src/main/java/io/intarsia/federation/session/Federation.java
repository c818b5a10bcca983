package io.intarsia.federation.session;

import io.intarsia.config.Layout;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.layout.RecordedLayouts;
import io.intarsia.federation.sequence.Sequences;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Objects;

/** What all sessions of one user share: the sites, the catalog, the sequences and the plans. It is thread-safe. */
public final class Federation {
    private final Layout layout;
    private final String user;
    private final ZoneId timeZone = ZoneId.systemDefault();
    private final Sites sites;
    private final Catalog catalog;
    private final RecordedLayouts layouts;
    private final Sequences sequences;
    private final PlanCache plans;
    private final FederationMetrics monitor;
    private final RateLimit extraRoundTrips = new RateLimit(Duration.ofMillis(100), 100);

    private Federation(Layout layout, Credentials credentials, Sites sites) {
        this.layout = layout;
        this.user = Objects.requireNonNull(layout.sites().get(layout.defaultSite()))
                .user()
                .or(credentials::user)
                .orElse("");
        this.sites = sites;
        this.catalog = Catalog.open(
                layout, sites, KnownSettings.all().stream().map(Setting::name).toList());
        this.layouts = new RecordedLayouts(layout, catalog);
        this.sequences = new Sequences(sites, layout.defaultSite());
        this.plans = new PlanCache(sites);
        this.monitor = FederationMetrics.start(layout.name(), sites, plans);
    }

    static Federation open(Layout layout, Credentials credentials) {
        Sites sites = Sites.open(layout, credentials);
        try {
            return new Federation(layout, credentials, sites);
        } catch (RuntimeException | Error failure) {
            sites.close();
            throw failure;
        }
    }

    public Layout layout() {
        return layout;
    }

    public Sites sites() {
        return sites;
    }

    public Catalog catalog() {
        return catalog;
    }

    public RecordedLayouts layouts() {
        return layouts;
    }

    /** The user at the default site. */
    String user() {
        return user;
    }

    /** The time zone of the sites' connections unless a session sets another. */
    ZoneId timeZone() {
        return timeZone;
    }

    Sequences sequences() {
        return sequences;
    }

    PlanCache plans() {
        return plans;
    }

    /** How often transactions may ask a site, in a request of its own, whether a table has changed. */
    RateLimit extraRoundTrips() {
        return extraRoundTrips;
    }

    FederationMetrics monitor() {
        return monitor;
    }

    void close() {
        try (sites;
                catalog;
                sequences) {
            monitor.stop();
        }
    }
}
