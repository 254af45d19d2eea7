module example.plain {
    requires io.github.fairsync.collections;
}
