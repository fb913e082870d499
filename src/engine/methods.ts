import { MethodCode } from './codes';

export interface MethodEntry {
  code: MethodCode;
  label: string;
  conservesMomentum: boolean;
  /** The factor F of its error bound, where it has one. */
  factor?(particles: number, batchSize: number): number;
}

const METHOD_TABLE = {
  full: { code: MethodCode.Full, label: 'Full', conservesMomentum: true },
  'rbm-1': {
    code: MethodCode.Rbm1,
    label: 'RBM-1',
    conservesMomentum: true,
    factor: (n, p) => 1 / (p - 1) - 1 / (n - 1),
  },
  'rbm-r': {
    code: MethodCode.RbmR,
    label: 'RBM-r',
    conservesMomentum: true,
    factor: (n, p) => 1 - p / n + 1 / (p - 1) - 1 / (n - 1),
  },
  mc: { code: MethodCode.Mc, label: 'MC', conservesMomentum: false },
} satisfies Record<string, MethodEntry>;

export type Method = keyof typeof METHOD_TABLE;
export const METHODS: Record<Method, MethodEntry> = METHOD_TABLE;
