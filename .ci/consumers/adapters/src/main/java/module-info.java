module example.adapters {
    requires io.github.fairsync.collections;
    requires org.agrona;
    requires org.jctools.core;
}
