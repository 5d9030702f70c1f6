package demo

import android.app.Activity

/** A state that is compared with `object`s guards a dereference. */
class Sealed : Activity() {
  sealed class State {
    object Idle : State()
    object Ready : State()
    data class Failed(val code: Int) : State()
  }

  private var state: State = State.Idle
  private var log: StringBuilder? = null

  override fun onStart() {
    log = StringBuilder()
    state = State.Ready
  }

  override fun onStop() {
    log = null
    state = State.Failed(1) //+
  }

  override fun onLowMemory() {
    if (state == State.Ready) log!!.length //? bug=alarm(onStart,onStop,onLowMemory) fix=refuted
  }

  override fun onBackPressed() {
    if (state != State.Idle) log!!.length //? bug=alarm(onStop,onBackPressed) fix=alarm(onStop,onBackPressed)
  }
}
