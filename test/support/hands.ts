// Two ways to work the window's controls: with the mouse, and with the keyboard alone.

export function mouse({ page }) {
  return {
    press: (control) => control.click(),
    choose: (control, label) => control.selectOption({ label }),
    async type(control, text) {
      await control.click();
      await page.keyboard.press('Control+A');
      await page.keyboard.insertText(text);
    },
  };
}

export function keyboard({ page }) {
  const { keyboard: keys } = page;
  async function reach(control) {
    const element = await control.elementHandle();
    const isBehind = await element.evaluate(
      (own) =>
        (own.getRootNode().host ?? own).compareDocumentPosition(document.activeElement) ===
        Node.DOCUMENT_POSITION_FOLLOWING,
    );
    for (let presses = 0; !(await element.evaluate((own) => own.matches(':focus'))); presses++) {
      if (presses > 200) throw new Error(`Tab does not reach ${control}.`);
      await keys.press(isBehind ? 'Shift+Tab' : 'Tab');
    }
  }
  return {
    press: (control) => reach(control).then(() => keys.press('Enter')),
    async choose(control, label) {
      await reach(control);
      const steps = await control.evaluate(
        (own, wanted) => [...own.options].findIndex(({ text }) => text === wanted) - own.selectedIndex,
        label,
      );
      for (let k = 0; k < Math.abs(steps); k++) await keys.press(steps > 0 ? 'ArrowDown' : 'ArrowUp');
    },
    async type(control, text) {
      await reach(control);
      await keys.press('Control+A');
      await keys.type(text);
    },
  };
}
