import { usePreferredDark } from '@vueuse/core';
import { computed } from 'vue';
import { PAPER, type Colors } from '../../figures/marks/pen';

const DARK: Colors = { ink: '#d5d9e0', grid: '#2e343e', ground: '#1d2128', lift: 0.25 };
const isDark = usePreferredDark();

/** For canvases, which cannot read the design tokens. */
export const screenColors = computed(() => (isDark.value ? DARK : PAPER));
