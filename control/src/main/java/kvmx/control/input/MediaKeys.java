package kvmx.control.input;

/**
 * The consumer page's usage for every key that Linux finds there, but for those of any keyboard,
 * such as Up.
 */
final class MediaKeys {
  private final int[] controlByEvdevCode;

  private MediaKeys(int[] controlByEvdevCode) {
    this.controlByEvdevCode = controlByEvdevCode;
  }

  static void addTo(int[] controlByEvdevCode) {
    new MediaKeys(controlByEvdevCode).addAll();
  }

  /** The evdev codes of consecutive usages. The comments have Linux's names. */
  private void run(int firstUsage, int... evdevCodes) {
    for (int i = 0; i < evdevCodes.length; i++) {
      controlByEvdevCode[evdevCodes[i]] = Controls.MEDIA | (firstUsage + i);
    }
  }

  private void addAll() {
    run(0x031, 408, 142); // RESTART to SLEEP
    run(0x040, 139, 353); // MENU to SELECT
    run(0x061, 370); // SUBTITLE
    run(0x065, 212); // CAMERA
    run(0x069, 398, 399, 401, 400, 375); // RED to ASPECT_RATIO
    run(0x06F, 225, 224); // BRIGHTNESSUP to BRIGHTNESSDOWN
    run(0x072, 431, 592, 593, 244, 587, 588, 589, 230); // BRIGHTNESS_TOGGLE to KBDILLUMUP
    run(0x07A, 229); // KBDILLUMDOWN
    run(0x07C, 228); // KBDILLUMTOGGLE
    run(0x082, 241, 405); // VIDEO_NEXT to LAST
    run(0x088, 376, 377); // PC to TV
    run(0x08B, 389, 169, 362, 416, 417, 396, 383, 379); // DVD to VCR
    run(0x093, 386); // TUNER
    run(0x096, 384, 378, 381); // TAPE to SAT
    run(0x09A, 366); // PVR
    run(0x09C, 402, 403); // CHANNELUP to CHANNELDOWN
    run(0x0A0, 380); // VCR2
    run(0x0B0, 207, 201, 167, 208, 168, 163, 165, 166); // PLAY to STOPCD
    run(0x0B8, 161, 410); // EJECTCD to SHUFFLE
    run(0x0BC, 439); // MEDIA_REPEAT
    run(0x0BF, 409); // SLOW
    run(0x0CD, 164); // PLAYPAUSE
    run(0x0CF, 582); // VOICECOMMAND
    run(0x0D8, 586, 585); // DICTATE to EMOJI_PICKER
    run(0x0E2, 113); // MUTE
    run(0x0E5, 209); // BASSBOOST
    run(0x0E9, 115, 114); // VOLUMEUP to VOLUMEDOWN
    run(0x181, 576); // BUTTONCONFIG
    run(0x183, 171, 421, 422, 423, 424, 425, 426, 155); // CONFIG to MAIL
    run(0x18B, 427, 428, 429, 397, 577, 578, 219, 140); // NEWS to CALC
    run(0x193, 387, 144); // PLAYER to FILE
    run(0x196, 150); // WWW
    run(0x199, 216); // CHAT
    run(0x19C, 433); // LOGOFF
    run(0x19E, 152, 579); // COFFEE to CONTROLPANEL
    run(0x1A2, 580, 407, 412); // APPSELECT to PREVIOUS
    run(0x1A6, 138, 235); // HELP to DOCUMENTS
    run(0x1AB, 432); // SPELLCHECK
    run(0x1AE, 374); // KEYBOARD
    run(0x1B1, 581); // SCREENSAVER
    run(0x1B6, 442, 392, 393); // IMAGES to VIDEO
    run(0x1BC, 430, 358); // MESSENGER to INFO
    run(0x1CB, 583); // ASSISTANT
    run(0x201, 181, 134, 206, 174); // NEW to EXIT
    run(0x207, 234, 210, 130); // SAVE to PROPS
    run(0x21A, 131, 133, 137, 135); // UNDO to PASTE
    run(0x21F, 136); // FIND
    run(0x221, 217, 354, 172, 158, 159, 128, 173); // SEARCH to REFRESH
    run(0x22A, 156); // BOOKMARKS
    run(0x22D, 418, 419, 420); // ZOOMIN to ZOOMRESET
    run(0x232, 372, 177, 178); // FULL_SCREEN to SCROLLDOWN
    run(0x23D, 176); // EDIT
    run(0x25F, 223); // CANCEL
    run(0x279, 182); // REDO
    run(0x289, 232); // REPLY
    run(0x28B, 233, 231); // FORWARDMAIL to SEND
    run(0x29D, 584); // KBD_LAYOUT_NEXT
    run(0x29F, 120); // SCALE
    run(0x2A2, 204); // ALL_APPLICATIONS
    run(0x2C7, 608, 609, 610, 611, 612, 613); // KBDINPUTASSIST_PREV to KBDINPUTASSIST_CANCEL
  }
}
