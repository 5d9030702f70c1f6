package androidx.lifecycle

abstract class LifecycleCoroutineScope : kotlinx.coroutines.CoroutineScope

val LifecycleOwner.lifecycleScope: LifecycleCoroutineScope external get
