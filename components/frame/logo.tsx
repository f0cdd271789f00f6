export function Logo({ className = "size-6" }: { className?: string }) {
  return (
    <svg aria-hidden="true" viewBox="0 0 24 24" className={className}>
      <rect width="24" height="24" rx="6" className="fill-accent-solid" />
      <path d="M6.5 7.5h11M9.5 12h5M9.5 16.5h5" stroke="#fff" strokeWidth="3" strokeLinecap="round" />
    </svg>
  );
}
