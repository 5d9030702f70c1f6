package demo.clearedbinding

import android.os.Bundle
import android.view.View
import androidx.fragment.app.Fragment
import androidx.lifecycle.DefaultLifecycleObserver
import androidx.lifecycle.LifecycleOwner
import kotlin.reflect.KProperty

class AutoCleared : DefaultLifecycleObserver {
  private var held: View? = null

  operator fun getValue(fragment: Fragment, property: KProperty<*>): View =
    held ?: error("The view is gone") //? bug=alarm(onDestroyView) fix=refuted

  operator fun setValue(fragment: Fragment, property: KProperty<*>, value: View) {
    held = value
    fragment.viewLifecycleOwner.lifecycle.addObserver(this)
  }

  override fun onDestroy(owner: LifecycleOwner) {
    held = null
  }
}

/** A delegate forgets the view when that ends, which is before onDestroyView. */
class ClearedBinding : Fragment(1) {
  private var root by AutoCleared()

  override fun onViewCreated(view: View, state: Bundle?) {
    root = view
    root.requestFocus()
  }

  override fun onDestroyView() {
    root.invalidate() //-
    super.onDestroyView()
  }
}
