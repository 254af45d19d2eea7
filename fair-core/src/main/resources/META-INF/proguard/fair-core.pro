# A class of fairsync that a program does not use may be removed. One that it uses stays exactly as it was compiled:
# - fields are found by name, and padding fields are never read;
# - serialized forms and thread dumps hold the names of classes;
# - the stack guard is a method with a large, unused frame, which an optimizer would shrink or stop calling.
-keepnames class io.github.fairsync.**
-keepclassmembers,includecode class io.github.fairsync.** { *; }

# Flight Recorder reads the annotations of events, and serialization must know a record for one.
-keepattributes RuntimeVisibleAnnotations,Record

# JSpecify and Flight Recorder may be absent, and ProGuard cannot resolve calls of a VarHandle.
-dontwarn io.github.fairsync.core.**
