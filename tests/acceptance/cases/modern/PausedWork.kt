package demo.pausedwork

import android.os.Bundle
import android.view.View
import androidx.fragment.app.Fragment
import androidx.lifecycle.Lifecycle
import androidx.lifecycle.flowWithLifecycle
import androidx.lifecycle.lifecycleScope
import androidx.lifecycle.repeatOnLifecycle
import androidx.lifecycle.withStarted
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.launch

/** The fragment's own scope outlives the view, but a started fragment has one. */
class PausedWork : Fragment(1) {
  private val news = MutableStateFlow("")
  private var label: View? = null

  override fun onCreate(state: Bundle?) {
    super.onCreate(state)
    lifecycleScope.launchWhenCreated { //-
    lifecycleScope.launchWhenStarted { //+
      delay(10)
      label!!.invalidate() //? bug=alarm(resume) fix=refuted
    }
    news
      .flowWithLifecycle(lifecycle) //+
      .onEach { label!!.invalidate() } //? bug=alarm fix=refuted
      .launchIn(lifecycleScope)
    lifecycleScope.launch {
      delay(10)
      run { //-
      withStarted { //+
        label!!.invalidate() //? bug=alarm fix=refuted
      }
    }
  }

  override fun onViewCreated(view: View, state: Bundle?) {
    label = view
    lifecycleScope.launch {
      repeatOnLifecycle(Lifecycle.State.CREATED) { //-
      viewLifecycleOwner.repeatOnLifecycle(Lifecycle.State.STARTED) { //+
        launch { news.collect { label!!.invalidate() } } //? bug=alarm fix=refuted
      }
    }
  }

  override fun onDestroyView() {
    super.onDestroyView()
    label = null
  }
}
