package io.github.fairsync.collections.adapters;

/** An optional dependency. It is looked up by name, so that its absence gives advice rather than a linkage error. */
enum Library {
    JCTOOLS("org.jctools:jctools-core:4.0.7", "org.jctools.core", "org.jctools.queues.MessagePassingQueue"),
    AGRONA("org.agrona:agrona:2.6.0", "org.agrona", "org.agrona.concurrent.QueuedPipe");

    private final String coordinates;
    private final String moduleName;
    private final String className;

    Library(String coordinates, String moduleName, String className) {
        this.coordinates = coordinates;
        this.moduleName = moduleName;
        this.className = className;
    }

    /** Makes the library usable from here and returns its module, or throws if it is missing. */
    Module require() {
        Module ours = Library.class.getModule();
        try {
            Module theirs = Class.forName(className, false, Library.class.getClassLoader())
                    .getModule();
            ours.addReads(theirs); // it may be on the class path while we are on the module path
            return theirs;
        } catch (ClassNotFoundException e) {
            String advice = "this adapter needs the dependency " + coordinates;
            if (ours.isNamed()) {
                advice += ", and 'requires " + moduleName + ";' or --add-modules " + moduleName;
            }
            throw new IllegalStateException(advice, e);
        }
    }
}
